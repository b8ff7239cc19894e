/* No account is touched once the lock is released. */
#include "closure.pml"

active proctype monitor() {
  bool released = false;
  LETTER letter;
end:
  do
  :: letters?letter ->
     assert(!(released && (letter == l_debit || letter == l_credit || letter == l_undo)));
     released = released || letter == l_unlock
  od
}
