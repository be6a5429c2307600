/* Loading a module must run none of its code: the driver calls the constructors, watched. */
SECTIONS {
  .heapvet_constructors : {
    heapvet_constructors_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
    KEEP(*(.init_array .ctors .ctors.*))
    heapvet_constructors_end = .;
  }
  /DISCARD/ : { *(.preinit_array .fini_array .fini_array.* .dtors .dtors.*) }
} INSERT BEFORE .bss;
