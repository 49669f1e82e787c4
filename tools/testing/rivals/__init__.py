# SPDX-License-Identifier: GPL-2.0-only
"""Other drivers for the same panels, to compare with."""
