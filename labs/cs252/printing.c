/* Stands in for the course's printing, which only its verify and its tests have a use for. */

#define SILENT(name) \
  __attribute__((weak)) void name(void) {}

SILENT(basic_print)
SILENT(freelist_print)
SILENT(print_list)
SILENT(print_object)
SILENT(print_pointer)
SILENT(print_status)
SILENT(print_sublist)
SILENT(tags_print)
