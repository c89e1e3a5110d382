"""The same as `flexao train`."""

import sys

from flexao.commands.main import main

if __name__ == "__main__":
    main(["train", *sys.argv[1:]])
