# What every part of the command needs, and that knows nothing of allocators.
heapvet_may_include(ORDER . text archive)
heapvet_library(base fmt::fmt Boost::headers LibArchive::LibArchive heapvet_elf)
