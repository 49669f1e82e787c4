# SPDX-License-Identifier: GPL-2.0-only
"""Overlay lines as users type them into PANEL and GLASS."""
import difflib
import re
from dataclasses import dataclass

from rig import overlays

from . import Refusal

# In the order in which a line that names no overlay tries them.
BUSES = {"oled-i2c": "I2C", "oled-spi": "SPI", "oled-parallel": "a parallel bus"}
TEXT_PARAMETERS = ("label", "i2c-path")
# Those of the Pi's own that often follow an overlay in config.txt.
PI_PARAMETERS = r"(i2c_arm|i2c_vc|i2c|i2s|spi|audio)(=|,|$)"
MOST_LINES = 16
SLOWEST_HZ = 1000


@dataclass(frozen=True)
class Line:
    overlay: str
    # Each is NAME or NAME=VALUE.
    words: tuple[str, ...]
    # False if the user left the overlay out.
    names_overlay: bool = True

    def __str__(self) -> str:
        return ",".join((self.overlay, *self.words))

    @property
    def parameters(self) -> list[str]:
        return [word.partition("=")[0] for word in self.words]


def _ours_in_config_txt(words: list[str]) -> list[str]:
    """Passes over what is about the Pi itself or another device."""
    entries: list[str] = []
    in_ours = False
    for word in words:
        key, _, rest = word.partition("=")
        if word.startswith("[") and word.lower() != "[all]":
            raise Refusal(f"the emulated board is no particular model, so leave out {word} and what it should not have")
        if key.lower() == "dtoverlay":
            in_ours = rest.lower().startswith("oled")
            entries += [rest] * in_ours
        elif key.lower() == "dtparam" and in_ours and not re.match(PI_PARAMETERS, rest.lower()):
            entries[-1] += f",{rest}"
        elif "=" not in word.split(",")[0] and word.lower() != "[all]":
            entries.append(word)
    if not entries:
        raise Refusal(f"no line has one of the overlays {', '.join(BUSES)}")
    return entries


def _entries(text: str) -> list[str]:
    text = re.sub(r"#.*", "", text.removeprefix("\ufeff"))
    words = re.findall(r"[^\s;]+", re.sub(r"[ \t]*([,=])[ \t]*", r"\1", text))
    return _ours_in_config_txt(words) if any(word.lower().startswith("dtoverlay=") for word in words) else words


def _suggestion(word: str, known: list[str]) -> str:
    close = difflib.get_close_matches(word, known, n=3)
    return f"; did you mean {' or '.join(close)}?" if close else "; Documentation/reference/overlays.md has the names"


def _in_lower_case(word: str) -> str:
    name, equals, value = word.partition("=")
    return name.lower() + equals + (value if name.lower() in TEXT_PARAMETERS else value.lower())


def _check(word: str, overlay: str) -> None:
    """A Pi's firmware passes over such mistakes in silence, which is no help to someone who is trying a line."""
    name, equals, value = word.partition("=")
    if name not in overlays.parameters(overlay):
        owners = [other for other in BUSES if name in overlays.parameters(other)]
        if owners:
            raise Refusal(f"{name} is not for {BUSES[overlay]}; it goes with {' or '.join(owners)}")
        raise Refusal(f'{overlay} has no parameter "{name}"{_suggestion(name, list(overlays.parameters(overlay)))}')
    if name in TEXT_PARAMETERS:
        if not re.fullmatch(r"[!-~]{1,64}", value):
            raise Refusal(f"{name} needs a value of 1 to 64 ASCII characters")
    elif name == "init-sequence":
        if not re.fullmatch(r"(:?[0-9a-f]{2}){1,32}", value):
            raise Refusal(f'{name} takes 1 to 32 pairs of hexadecimal digits, and not "{value}"')
    elif equals and value not in overlays.TRUTH:
        if not re.fullmatch(r"0x[0-9a-f]{1,8}|0|[1-9][0-9]{0,8}", value):
            raise Refusal(f'{name} takes a number such as 60 or 0x3c, and not "{value}"')
    if name == "speed" and not (value[:1].isdigit() and int(value, 0) >= SLOWEST_HZ):
        raise Refusal(f"speed is in Hz, and the board's slowest is {SLOWEST_HZ}")


def _parse(entry: str) -> Line:
    words = [_in_lower_case(word) for word in entry.split(",") if word]
    if not words:
        raise Refusal("a line is empty")
    if words[0] in BUSES:
        line = Line(words[0], tuple(words[1:]))
    elif words[0].startswith("oled"):
        raise Refusal(f'there is no overlay "{words[0]}"; the three are {", ".join(BUSES)}')
    else:
        names = {word.partition("=")[0] for word in words}
        overlay = max(BUSES, key=lambda name: len(names & set(overlays.parameters(name))))
        line = Line(overlay, tuple(words), names_overlay=False)
    for word in line.words:
        _check(word, line.overlay)
    return line


def on_wires_of(glass: Line, panel: Line) -> Line:
    """The panel's line, followed by the words of the glass, which may move some of its wires."""
    try:
        return _parse(",".join((str(panel), *glass.words)))
    except Refusal as refusal:
        raise Refusal(f"GLASS: {refusal}") from None


def parse(variable: str, text: str) -> list[Line]:
    """`variable` is what a message calls the text."""
    try:
        entries = _entries(text)
        if len(entries) > MOST_LINES:
            raise Refusal(f"{len(entries)} panels are more than the {MOST_LINES} that the board takes")
        return [_parse(entry) for entry in entries]
    except Refusal as refusal:
        raise Refusal(f"{variable}: {refusal}") from None
