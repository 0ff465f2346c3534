"""The build must stop at a proof with a hole, at a theorem about something else, and at a directive for extraction."""

import shutil
import subprocess

import pytest

from tests.verified.both import PROGRAM, stop

_THEOREM = "Theorem check_impossible_sound"
_DIRECTIVE = 'Extract Constant check_proof => "(fun _ _ _ _ -> true)".'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A copy that builds as it is. So only what a forgery touches is checked again, and nothing else can fail."""
    if not (PROGRAM.is_file() and shutil.which("coqc") and shutil.which("make")):
        stop("the proofs are not built: run `make -C checker/coq`, which needs Coq and OCaml")
    copy = shutil.copytree(PROGRAM.parent, tmp_path_factory.mktemp("built") / "coq")
    subprocess.run(["make", "-s", "-C", copy], capture_output=True, check=True)
    return copy


@pytest.fixture
def folder(built, tmp_path):
    left_out = shutil.ignore_patterns(PROGRAM.name, "extracted", "program")
    return shutil.copytree(built, tmp_path / "a copy", ignore=left_out)


def _complaint(folder, name, change):
    text = (folder / name).read_text(encoding="utf-8")
    assert change(text) != text
    (folder / name).write_text(change(text), encoding="utf-8")
    done = subprocess.run(["make", "-s", "-C", folder], capture_output=True, text=True)
    assert done.returncode != 0
    assert not (folder / PROGRAM.name).exists()
    return done.stdout + done.stderr


@pytest.mark.parametrize("hole", ["Admitted.", "Axiom hole : False. destruct hole. Qed."], ids=["admitted", "axiom"])
def test_the_build_fails_if_a_theorem_assumes_anything(folder, hole):
    assert "Axioms:" in _complaint(folder, "Checker.v", lambda text: text.rsplit("Proof.", 1)[0] + hole)


@pytest.mark.parametrize(
    "forgery",
    [
        "Definition impossible (D : day) (conflict : list Z) := True.",
        "Module Mine. Module Routeshop. Module Spec. Module Day. Definition impossible (D : day) (l : list Z) := True. "
        "End Day. End Spec. End Routeshop. End Mine. Export Mine Mine.Routeshop.Spec.Day.",
    ],
    ids=["name", "full name"],
)
def test_the_build_fails_if_a_theorem_is_about_another_promise(folder, forgery):
    def change(text):
        before, after = text.split(_THEOREM)
        statement, rest = after.split("Proof.", 1)[0], after.split("Qed.", 1)[1]
        return f"{before}{forgery}\n{_THEOREM}{statement}Proof. easy. Qed.{rest}"

    assert 'File "./Audit.v"' in _complaint(folder, "Checker.v", change)


def test_the_build_fails_if_the_driver_would_call_another_function(folder):
    def change(text):
        honest = text.replace("check_impossible ", "honest ")
        return honest + "Definition check_impossible (D : day) (conflict : list Z) (pf : day_proof) := true.\n"

    assert 'File "./Audit.v"' in _complaint(folder, "Checker.v", change)


@pytest.mark.parametrize(
    ("name", "forgery"),
    [
        ("Checker.v", f"Require Extraction. {_DIRECTIVE}"),
        ("Checker.v", _DIRECTIVE.replace(" ", " (* apart *)\n", 1)),
        ("Checker.v", 'Load "directives".'),
        ("Checker.v", "From Coq Require ExtrOcamlZInt."),
        ("Audit.v", _DIRECTIVE),
        ("Extract.v", _DIRECTIVE),
        ("Extract.v", f"(** a comment *) {_DIRECTIVE} (** another *)"),
        ("Extract.v", "From Coq Require Import ExtrOcamlZInt."),
    ],
)
def test_the_build_fails_on_a_directive_for_extraction(folder, name, forgery):
    assert f"{name} may hold no directive" in _complaint(folder, name, lambda text: f"{text}{forgery}\n")
