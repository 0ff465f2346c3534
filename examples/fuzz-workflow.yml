# Copy to .github/workflows/. Set the repository variable ROUTESHOP to where pip finds routeshop (a git+https URL),
# and SOLVER to your own command.
name: fuzz
on: [push, pull_request]
env:
  SOLVER: python greedy_solver.py {instance}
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
      - run: pip install "${{ vars.ROUTESHOP }}"
      - name: Replay the failures that were kept
        if: matrix.shard == 1 && hashFiles('failures/*.json') != ''
        run: routeshop replay failures --solver "$SOLVER"
      - name: Fuzz
        run: >
          routeshop fuzz --solver "$SOLVER" --accept-suboptimal --time-limit 120
          --seed ${{ github.run_id }} --shard ${{ matrix.shard }}/4 --junit fuzz.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: fuzz-${{ matrix.shard }}
          path: |
            fuzz.xml
            fuzz-failures/
