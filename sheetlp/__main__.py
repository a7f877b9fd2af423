"""`python -m sheetlp`, for when the `sheetlp` script is not on the PATH."""

from sheetlp.cli import main

if __name__ == "__main__":
    main()
