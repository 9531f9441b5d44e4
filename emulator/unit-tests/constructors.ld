/* The tests include a candidate's header, so their constructors must not run when the library is loaded. This puts them
   where the loader does not look, and the runner calls them inside the sandbox. */
SECTIONS {
    .constructors : ALIGN(8) {
        HIDDEN(__dso_handle = .);
        ccforge_constructors = .;
        KEEP(*(.init_array))
        ccforge_constructors_end = .;
    }
} INSERT AFTER .data;
