# SPDX-License-Identifier: GPL-2.0-only
"""`make run`: a user's own program on the emulated board, watched live. See Documentation/using/emulator.md."""


class Refusal(Exception):
    """What the user asked for cannot be done. The text is the one message that says why."""
