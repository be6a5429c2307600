/* The student's own work, with an interface that no lab knows. */
static char pool[4096];
static int used;

void* Mem_Alloc(int size) { return pool + (used += size) - size; }
void Mem_Free(void* payload) { used = (char*)payload - pool; }
