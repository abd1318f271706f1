"""Make cases, judge them, shrink and certify failures, and run all that on many cores."""
