"""Which of a template's styles does the job of each of ours."""

from collections.abc import Mapping

from reportgen.case.word_template.names import STYLES, folded
from reportgen.case.word_template.package import W, Xml, value_of
from reportgen.errors import refusal, suggestion

_OF_CHARACTERS = ("FootnoteReference", "Hyperlink")


def roles_in(styles: Xml, stated: Mapping[str, str], shown: Mapping[str, str], file: str) -> dict[str, str]:
    """The theme's word comes first, then the style in which the template `shown` its text, and then the names."""
    by_kind = {
        kind: {
            key: each for each in styles.iterfind(f"{W}style[@{W}type='{kind}']") if (key := each.get(f"{W}styleId"))
        }
        for kind in ("paragraph", "character")
    }
    defaults = [key for key, each in by_kind["paragraph"].items() if each.get(f"{W}default") in ("1", "true")]
    roles = {"Normal": defaults[-1]} if defaults else {}
    names = {kind: _by_name(each) for kind, each in by_kind.items()}
    for role, aliases in STYLES.items():
        kind = "character" if role in _OF_CHARACTERS else "paragraph"
        # A style with a Nordic name is the authority's own, which it made to be used.
        found = [names[kind][key] for key in map(folded, reversed(aliases.split(","))) if key in names[kind]]
        if role in stated and folded(stated[role]) not in names[kind]:
            hint = suggestion(stated[role], [value_of(each, "name") for each in by_kind[kind].values()])
            raise refusal(file, f'word_styles names the {kind} style "{stated[role]}", which it lacks. {hint}')
        if role in stated or found:
            roles[role] = names[kind][folded(stated[role])] if role in stated else found[0]
    headings = {key for role, key in roles.items() if role.startswith("Heading")}
    for role, key in shown.items():
        is_plain = key == roles.get("Normal") and role == "Title"
        if role not in stated and key in by_kind["paragraph"] and key not in headings and not is_plain:
            roles[role] = key
    return roles


def _by_name(styles: dict[str, Xml]) -> dict[str, str]:
    names = {folded(key): key for key in styles}
    for key, style in styles.items():
        names |= dict.fromkeys(map(folded, value_of(style, "aliases").split(",")), key)
    return names | {folded(value_of(style, "name")): key for key, style in styles.items()}
