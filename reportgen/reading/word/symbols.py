"""Text in the font Symbol, where "b" shows as β and "-" as a minus sign."""

_SHOWN = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-*@^\xa2\xa3\xa5\xab\xac\xad\xae\xaf\xb3\xb4\xb6\xb7\xb8\xb9"
    "\xba\xbb\xbc\xbe\xce\xd5\xd6\xd7\xdb\xde\xe5\xf2\xa0",
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ−∗≅⊥′≤∞↔←↑→↓≥×∂•÷≠≡≈…—∈∏√⋅⇔⇒∑∫€",
)


def from_symbol_font(text: str) -> str:
    """Word stores a sign either by its place in the font, or by that place in the private range from U+F000."""
    return "".join(chr(ord(each) & 0xFF) if "\uf020" <= each <= "\uf0ff" else each for each in text).translate(_SHOWN)
