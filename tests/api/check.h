/* Shared by the C hosts: each failed check is printed, and counted for main's status. */
#pragma once

#include <stdio.h>
#include <string.h>

#include "IoState.h"

static int failures = 0;

static inline void check(int holds, const char* condition, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s\n", line, condition);
  __atomic_add_fetch(&failures, 1, __ATOMIC_RELAXED);
}

#define CHECK(condition) check((condition) != 0, #condition, __LINE__)

static inline int same(const char* text, const char* expected) {
  if (text != NULL && strcmp(text, expected) == 0) return 1;
  fprintf(stderr, "got: %s\n", text != NULL ? text : "NULL");
  return 0;
}

static inline double numberOf(IoState* state, const char* code) {
  return IoNumber_asDouble(IoState_doCString_(state, code));
}

static inline const char* textOf(IoState* state, const char* code) {
  return IoSeq_asCString(IoState_doCString_(state, code));
}
