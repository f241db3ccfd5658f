"""GitHub would show the directives of mkdocstrings as text, so the pages keep them in a comment."""

import re


def on_page_markdown(markdown: str, **_context: object) -> str:
    return re.sub(r"(?ms)^<!--\n(::: .*?)^-->$", r"\1", markdown)
