# Copy to .github/workflows/, and edit the three lines under `env`. They stand in this file because a pull request from
# a fork gets no repository variables.
name: fuzz
on: [push, pull_request]
env:
  ROUTESHOP: ./routeshop # where pip finds routeshop: a folder, a wheel, or a git+https URL with a commit
  SOLVER: python greedy_solver.py
  # Keep all that your solver should handle. A kind of instance that is not asked for is not tried.
  KINDS: --any-times --directed --larger # also: --constraints --teams
jobs:
  fuzz:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "$ROUTESHOP"
      - name: Replay the failures that were kept
        if: matrix.shard == 1 && hashFiles('failures/*.json') != ''
        run: routeshop replay failures --solver "$SOLVER" --solver-lines
      - name: Fuzz
        run: >
          routeshop fuzz --solver "$SOLVER" --solver-lines $KINDS --accept-suboptimal --time-limit 120
          --seed ${{ github.run_id }} --shard ${{ matrix.shard }}/4 --junit fuzz.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: fuzz-${{ matrix.shard }}
          path: |
            fuzz.xml
            fuzz-failures/
