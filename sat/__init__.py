"""Untrusted search over models, with PySAT and with Z3. It knows no problem by name."""
