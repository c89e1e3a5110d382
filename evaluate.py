"""The same as `flexao evaluate`."""

import sys

from flexao.commands.main import main

if __name__ == "__main__":
    main(["evaluate", *sys.argv[1:]])
