// Preloaded into Wine's server, which uses a pipe's freed memory if one thread closes the pipe while another is
// using it. Freeing each block much later keeps that from crashing it. The server has one thread.
void __libc_free(void *block);

enum { KEPT = 1 << 16 };
static void *kept[KEPT];
static unsigned next;

void free(void *block) {
  if (!block) return;
  __libc_free(kept[next]);
  kept[next] = block;
  next = (next + 1) % KEPT;
}
