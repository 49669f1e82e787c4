# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board: kernels, builds, devicetrees and boots."""
