# SPDX-License-Identifier: GPL-3.0-or-later
"""The file formats behind the command line: tables, recordings and stored settings."""
