import sys

from jointopt.installation import shadowed


def main() -> None:
    if cause := shadowed():
        print(f"error: {cause}", file=sys.stderr)
        sys.exit(2)
    from jointopt import cli

    cli.main()


if __name__ == "__main__":
    main()
