# Checks the mathematics at every push, and keeps the report.
name: Lemmata
on: [push, pull_request]
permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - name: Install Lemmata
        id: install
        env:
          # The git URL that you installed Lemmata from. Write it here, or set a repository variable of this name.
          LEMMATA_GIT: ${{ vars.LEMMATA_GIT }}
        run: |
          rustup update stable
          cargo install --locked --git "${LEMMATA_GIT:?give the git URL of Lemmata in this workflow}" lemmata
      - run: lemmata verify --format github
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: report
          path: reports/
