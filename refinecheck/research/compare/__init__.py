"""The paper's experiments: six schemes under nine perturbations."""
