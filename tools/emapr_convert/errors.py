"""The errors that reach the user."""


class RefusalError(Exception):
    """The message continues "the mesh 'name' " with the cause, and what to do."""


class DamageError(RefusalError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"is damaged or cut short: {cause}. Export it again.")


def one_line(text: str, limit: int | None = None) -> str:
    """`text` without line breaks and other control characters."""
    if limit is not None and len(text) > limit:
        text = text[:limit] + "..."
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()


def quoted(text: str) -> str:
    return f"'{one_line(text, 80)}'"
