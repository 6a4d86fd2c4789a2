"""Words that belong to a record stand in it in English, and are translated where a document uses them."""


def N_(message: str) -> str:
    """Marks a message for the catalogues."""
    return message
