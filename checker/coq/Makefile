# Checks the proofs, extracts the checker, and builds routeshop-verified. See docs/verified.md.

COQC = coqc -q -noglob -R "$(CURDIR)" Routeshop
OCAMLOPT = ocamlfind ocamlopt -package zarith,unix -inline 200
PROOFS = $(filter-out Audit.v Extract.v,$(wildcard *.v */*.v))
SOURCES = $(wildcard driver/*.ml hints/*.ml hints/*/*.ml)

# All that may stand in Extract.v: empty lines, plain comments, and these commands.
EXTRACT_LINES = -e '' -e '\(\*\* [^*"]* \*\)' \
    -e 'From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt\.' -e 'Require Routeshop\.Audit\.' \
    -e 'Extraction Blacklist List Int Bool Nat\.' -e 'Set Warnings "-extraction-opaque-accessed"\.' \
    -e 'Separate Extraction( Routeshop\.Audit\.check_[a-z]+)+\.'

# Coq has no macros for commands. So a file without these words holds no directive for extraction, requires no library
# of them, and brings in no other text or plugin.
check_words = @if grep -aEHn 'Extr|Load|ML' $<; then echo "$< may hold no directive for extraction"; exit 1; fi

.DELETE_ON_ERROR:
.PHONY: clean

routeshop-verified: _build/proved.cmx $(SOURCES)
	rm -rf _build/program && mkdir _build/program && cp $(SOURCES) _build/proved.* _build/program
	cd _build/program && $(OCAMLOPT) -linkpkg -w +a-4-40-41-42-44-45-70 -strict-sequence \
	    proved.cmx $$(ocamlfind ocamldep -sort *.ml) -o ../../$@

_build/proved.cmx: _build/extract.txt _build/audit.txt
	rm -rf _build/extracted && mkdir _build/extracted
	cd _build/extracted && $(COQC) -o Extract.vo ../../Extract.v
	cd _build/extracted && $(OCAMLOPT) -w -a -for-pack Proved -c $$(ocamlfind ocamldep -sort *.mli *.ml)
	cd _build/extracted && $(OCAMLOPT) -pack -o ../proved.cmx $$(ocamlfind ocamldep -sort *.ml | sed 's/\.ml/.cmx/g')

_build/extract.txt: Extract.v
	@if grep -aEvxn $(EXTRACT_LINES) $< > $@; then cat $@; echo "$< may hold no directive of ours"; exit 1; fi

_build/audit.txt: Audit.v Checker.vo Examples.vo DayExamples.vo
	$(check_words)
	$(COQC) Audit.v > $@
	cat $@ && test "$$(cat $@)" = "Closed under the global context"

%.vo: %.v
	$(check_words)
	$(COQC) $<

_build/depends: $(PROOFS)
	@for tool in coqc ocamlfind; do command -v $$tool > /dev/null || { \
	    echo "$$tool is missing. On Debian: apt-get install coq ocaml ocaml-findlib libzarith-ocaml-dev"; exit 1; }; done
	mkdir -p _build && coqdep -R . Routeshop $(PROOFS) > $@

clean:
	rm -rf _build routeshop-verified
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete

ifneq ($(MAKECMDGOALS),clean)
include _build/depends
endif
