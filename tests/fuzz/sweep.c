/* Any bytes give a reason, or a sweep that survives both formats exactly. */
#include "fuzz.h"
#include "io/sweep_file.h"

static void go_round(const SweepFile *file, bool write(const SweepFile *, Text *, Error *)) {
    SweepFile again = {0};
    Text text = {0};
    Error err;
    require(write(file, &text, &err) && sweep_parse(&text, 0, &again, &err));
    require(again.rows.n == file->rows.n && again.with_h == file->with_h);
    for (size_t k = 0; k < file->rows.n; k++)
        for (int j = 0; j < SWEEP_COLUMNS; j++)
            require(*column_cell(&sweep_columns[j], &again.rows.at[k]) ==
                    *column_cell(&sweep_columns[j], &file->rows.at[k]));
    sweep_file_clear(&again);
    free(text.at);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = text_of(data, size);
    SweepFile file = {0};
    Error err = {""};
    if (sweep_parse(&text, 0, &file, &err)) {
        go_round(&file, sweep_write_csv);
        go_round(&file, sweep_write_json);
    } else {
        require(err.message[0] != '\0');
    }
    sweep_file_clear(&file);
    free(text.at);
    return 0;
}
