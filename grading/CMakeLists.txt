# From a class's download to marks.
heapvet_may_include(base invariants host checker report ORDER roster marks store tables platforms .)
heapvet_library(grading heapvet_report heapvet_yaml heapvet_xxhash)
heapvet_share(. slurm-grade)
heapvet_share(gradescope platforms/gradescope/*)
