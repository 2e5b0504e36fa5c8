/* Uses the model of tally.lisp, beside that of examples/cosim. It is also C++. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "checksum.h"
#include "model.h"

/* Unlike `assert`, this always evaluates the call. */
static void expect(int status, int wanted, const char *complaint, int line) {
    if (status != wanted || !strstr(model_last_error(), complaint)) {
        fprintf(stderr, "line %d: status %d, %s\n", line, status, model_last_error());
        assert(0);
    }
}
#define OK(call) expect(call, MODEL_OK, "", __LINE__)
#define FAILS(call, status, complaint) expect(call, status, complaint, __LINE__)

static model_value *value(const char *text) {
    model_value *made = NULL;
    OK(model_value_read(text, &made));
    return made;
}

/* Frees the value. */
static void prints_as(model_value *given, const char *expected) {
    const char *text = NULL;
    OK(model_value_print(given, &text));
    assert(strcmp(text, expected) == 0);
    model_value_free(given);
}

static void stobjs(void) {
    model_tally *tally = model_tally_new();
    const uint8_t bytes[3] = {7, 8, 9};
    uint8_t back[4] = {0};
    uint32_t total = 0;
    OK(model_tally_ram_write(tally, 253, bytes, 3));
    OK(model_tally_ram_read(tally, 252, back, 4));
    assert(memcmp(back, "\0\7\10\11", 4) == 0);
    OK(model_tally_set_total(tally, 4294967295u));
    OK(model_bump(255, tally, &total));
    assert(total == 8);

    model_tally *copy = model_tally_clone(tally);
    OK(model_bump(253, copy, &total));
    OK(model_tally_total(tally, &total));
    assert(total == 8);
    model_tally_free(copy);

    FAILS(model_bump(256, tally, &total), MODEL_GUARD_VIOLATION, "(< AT (RAM-LENGTH TALLY)) does not hold");
    FAILS(model_bump(0, NULL, &total), MODEL_BAD_ARGUMENT, "`tally` is a null pointer");
    FAILS(model_bump(255, tally, NULL), MODEL_BAD_ARGUMENT, "`result` is a null pointer");
    FAILS(model_tally_ram_read(tally, 254, back, 3), MODEL_BAD_ARGUMENT, "256 elements");
    FAILS(model_tally_ram_read(tally, SIZE_MAX, back, 2), MODEL_BAD_ARGUMENT, "256 elements");
    FAILS(model_tally_ram_write(tally, 0, NULL, 1), MODEL_BAD_ARGUMENT, "null pointer");
    assert(model_tally_clone(NULL) == NULL);
    model_tally_free(NULL);

    /* SystemVerilog would let these pass. */
    model_other *other = model_other_new();
    model_value *million = value("1000000");
    FAILS(model_bump(0, (model_tally *) other, &total), MODEL_BAD_ARGUMENT, "stobj TALLY");
    FAILS(model_bump(0, (model_tally *) million, &total), MODEL_BAD_ARGUMENT, "not a stobj");

    const int8_t levels[2] = {-3, 4};
    int8_t level = 1;
    FAILS(model_tally_levels_write(tally, 0, levels, 2), MODEL_BAD_ARGUMENT, "4 is not of the type");
    OK(model_tally_levels_get(tally, 0, &level));
    assert(level == 0);

    model_set_budget(1000, 0, 0);
    FAILS(model_spin(million, tally), MODEL_OVER_BUDGET, "1000 steps");
    model_set_budget(0, 0, 0);
    OK(model_spin(million, tally));

    model_value *result = NULL;
    OK(model_mirror(tally, other));
    OK(model_other_other_field(other, &result));
    prints_as(result, "8");
    OK(model_tally_notes_get(tally, million, &result));
    assert(result == NULL);
    OK(model_tally_notes_set(tally, million, million));
    OK(model_tally_notes_get(tally, million, &result));
    prints_as(result, "1000000");

    size_t length = 0;
    bool is_free = false;
    model_set_budget(0, 1 << 20, 0);
    FAILS(model_tally_ram_resize(tally, 1 << 30), MODEL_OVER_BUDGET, "memory");
    model_set_budget(0, 0, 0);
    OK(model_tally_ram_resize(tally, 300));
    OK(model_tally_ram_length(tally, &length));
    OK(model_tally_set_free_(tally, true));
    OK(model_tally_free_(tally, &is_free));
    assert(length == 300 && is_free);
    model_value_free(million);
    model_other_free(other);
    model_tally_free(tally);
}

/* A copy that is made by taking a value apart and building it again. */
static model_value *rebuilt(const model_value *given) {
    model_value *copy = NULL, *first = NULL, *second = NULL;
    const char *text = NULL;
    const uint8_t *bytes = NULL;
    size_t count = 0;
    int64_t integer = 0;
    uint8_t code = 0;
    int kind = -1;
    OK(model_value_kind(given, &kind));
    if (kind == MODEL_KIND_CONS) {
        OK(model_value_car(given, &first));
        OK(model_value_cdr(given, &second));
        model_value *car = rebuilt(first), *cdr = rebuilt(second);
        OK(model_value_cons(car, cdr, &copy));
        model_value_free(car);
        model_value_free(cdr);
    } else if (kind == MODEL_KIND_STRING) {
        OK(model_value_to_bytes(given, &bytes, &count));
        OK(model_value_from_bytes(bytes, count, &copy));
    } else if (kind == MODEL_KIND_SYMBOL) {
        char package[64] = {0};
        OK(model_value_symbol_name(given, &first));
        OK(model_value_symbol_package(given, &second));
        OK(model_value_to_bytes(second, &bytes, &count));
        memcpy(package, bytes, count);
        OK(model_value_symbol(package, first, &copy));
    } else if (kind == MODEL_KIND_CHARACTER) {
        OK(model_value_to_character(given, &code));
        OK(model_value_from_character(code, &copy));
    } else if (model_value_to_int64(given, &integer) == MODEL_OK) {
        OK(model_value_from_int64(integer, &copy));
    } else {
        OK(model_value_print(given, &text));
        copy = value(text);
    }
    model_value_free(first);
    model_value_free(second);
    return copy;
}

/* Each line of standard input is a value, which must cross both ways and print as it came. */
static void seeded_values(void) {
    static char line[1 << 16];
    int count = 0;
    for (; fgets(line, sizeof line, stdin); count++) {
        line[strlen(line) - 1] = '\0';
        model_value *given = value(line), *copy = rebuilt(given), *same = NULL;
        OK(model_same(copy, &same));
        prints_as(same, line);
        model_value_free(copy);
        model_value_free(given);
    }
    assert(count > 100);
}

static void large_values(void) {
    model_value *zero = value("0"), *million = value("1000000"), *list = value("nil");
    model_value *tree = NULL, *result = NULL;
    const char *text = NULL;
    for (int count = 0; count < 1000000; count++) {
        model_value *rest = list;
        OK(model_value_cons(zero, rest, &list));
        model_value_free(rest);
    }
    OK(model_same(list, &result));
    OK(model_value_print(result, &text));
    assert(strlen(text) == 2000001);
    model_value_free(result);

    OK(model_nest(million, zero, &tree));
    OK(model_value_print(tree, &text));
    model_value *again = value(text);
    OK(model_depth(again, zero, &result));
    prints_as(result, "1000000");
    model_value *all[] = {zero, million, list, tree, again};
    for (int index = 0; index < 5; index++) model_value_free(all[index]);
}

static void other_functions(void) {
    model_value *three = value("3"), *first = NULL, *second = NULL;
    double twice = 0;
    bool is_small = false;
    OK(model_double(1.25, &twice));
    OK(model_is_small(three, &is_small));
    assert(twice == 2.5 && is_small);
    OK(model_global(three, three, three, three, &first, &second));
    prints_as(first, "(3 3)");
    prints_as(second, "(3 3)");
    OK(model_value_from_bytes((const uint8_t *) "a\0b", 3, &first));
    prints_as(first, "#\"a\\00b\"");
    OK(model_greeting(&first));
    prints_as(first, "(\"hello\" . 1/2)");
    FAILS(model_refuse(three, &first), MODEL_FAILED, "Not 3.");
    FAILS(model_value_read("(1 2", &first), MODEL_BAD_ARGUMENT, "never closed");
    FAILS(model_value_car(three, &first), MODEL_BAD_ARGUMENT, "3 is not a cons");

    model_state *state = model_state_new();
    model_value *name = value("\"note\""), *outside = value("\"/etc/passwd\"");
    OK(model_state_set_file(state, "note", (const uint8_t *) "A", 1));
    FAILS(model_state_allow_read(state, "/no/such/directory"), MODEL_FAILED, "/no/such/directory");
    OK(model_first_byte(name, state, &first));
    prints_as(first, "65");
    FAILS(model_first_byte(outside, state, &first), MODEL_FAILED, "grant");
    model_state_free(state);
    model_value_free(outside);
    model_value_free(name);
    model_value_free(three);
}

static void a_second_model(void) {
    checksum_unit *unit = checksum_unit_new();
    uint16_t sums = 0;
    /* The other model's budget is not this one's. */
    model_set_budget(1, 0, 0);
    for (const char *letter = "abcde"; *letter; letter++) {
        int status = checksum_clock(false, true, (uint8_t) *letter, unit, &sums);
        assert(status == CHECKSUM_OK);
    }
    model_set_budget(0, 0, 0);
    /* The low sums are 97, 195, 39, 139 and 240, and theirs is 710, or 200. */
    assert(sums == 256 * 200 + 240 && strcmp(checksum_last_error(), "") == 0);
    checksum_unit_free(unit);
}

int main(void) {
    stobjs();
    seeded_values();
    large_values();
    other_functions();
    a_second_model();
    return 0;
}
