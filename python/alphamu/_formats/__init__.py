# SPDX-License-Identifier: GPL-3.0-or-later
"""File formats: from bytes to samples and tables, and back. They know nothing of channels."""
