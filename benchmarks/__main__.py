from benchmarks import native_cliques, sat_cliques, split_calls

for benchmark in (split_calls, native_cliques, sat_cliques):
    print(benchmark.__doc__, end="\n\n")
    benchmark.main()
