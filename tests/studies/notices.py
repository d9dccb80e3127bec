"""Look up warnings by their codes."""


def with_code(notices, code):
    """Return the notices that have a code."""
    return [notice for notice in notices if notice["code"] == code]
