"""The trusted part: problem definitions and the certificate check. Standard library only."""
