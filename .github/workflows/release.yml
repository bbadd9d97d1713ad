# Builds a wheel and a plain program for each system, and the VS Code extension. For a tag it attaches them to a draft
# release. It publishes nothing.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  program:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, runner: ubuntu-latest }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm }
          - { name: macos-aarch64, runner: macos-latest }
          - { name: macos-x86_64, runner: macos-15-intel }
          - { name: windows-x86_64, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # On Linux it builds in a manylinux container, so that the program runs on older systems too.
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out wheels
          manylinux: auto
          rust-toolchain: stable
      - name: Try the wheel
        run: |
          python -m pip install --no-index --find-links wheels lemmata
          lemmata check --latex '\sum_{k=1}^n k = \frac{n(n+1)}{2}'
      - name: Take the program out of it
        env:
          NAME: lemmata-${{ matrix.name }}
        run: |
          python -m zipfile --extract wheels/*.whl unpacked
          mkdir "$NAME" assets
          cp unpacked/*.data/scripts/lemmata* LICENSE templates/fonts/OFL.txt "$NAME"
          chmod +x "$NAME"/lemmata*
          tar -czf "assets/$NAME.tar.gz" "$NAME"
          cp wheels/*.whl assets
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.name }}
          path: assets/

  extension:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: npm ci && npm run package
        working-directory: editors/vscode
      - uses: actions/upload-artifact@v7
        with:
          name: extension
          path: editors/vscode/lemmata.vsix

  draft:
    if: github.ref_type == 'tag'
    needs: [program, extension]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: assets
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" assets/* --draft --repo "$GITHUB_REPOSITORY" --title "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
