"""Wrong reductions that were published in public libraries. The audit must refute each."""
