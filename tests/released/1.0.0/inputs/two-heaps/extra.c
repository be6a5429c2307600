/* Only `several_files` lets a case see this. */
int defined_elsewhere(int value) { return value + 1; }
