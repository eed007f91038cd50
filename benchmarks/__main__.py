"""Every benchmark in turn. Some time by the clock, so leave the machine to them."""

from importlib import import_module

NAMES = (
    "split_calls",
    "minimal_calls",
    "real_tests",
    "audits",
    "paper_calls",
    "peer_times",
    "native_shapes",
    "directed_shapes",
    "whole_process",
    "counting",
    "rough_counts",
    "teams",
    "requirements",
    "conflicts",
    "reading",
    "long_runs",
)

if __name__ == "__main__":
    for name in NAMES:
        print(f"## {name}", end="\n\n", flush=True)
        import_module(f"benchmarks.{name}").main()
