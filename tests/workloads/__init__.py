"""Black boxes with known answers. The benchmarks measure the same ones."""
