/* For tests that write files. */
#pragma once

/* A cmocka test whose working folder is a new one, removed afterwards. */
#define in_empty_folder(test) cmocka_unit_test_setup_teardown(test, folder_enter, folder_remove)

int folder_enter(void **state);
int folder_remove(void **state);

/* Hidden ones too; negative if the folder cannot be read. */
int folder_count_entries(const char *path);
