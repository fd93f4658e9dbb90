# A small campaign for `mrp bench`: one instance, two planners, two seeds.
format: mrp-campaign/1
instances: [two-aisles.yaml]  # relative to this file; patterns such as floors/*.yaml work too
planners: [greedy, one-shot]
backends: [cpsat]
encodings: [visits]
seeds: [0, 1]
time_limit: 10                # seconds for each run
memory_limit: 2048            # MiB for each run
