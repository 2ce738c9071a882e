"""The theorems, as obligations for SMT provers. `proofs/README.md` is the guide."""
