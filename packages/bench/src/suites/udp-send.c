// Usage: udp-send PORT COUNT < DATAGRAMS, each after its length in two bytes.
// Sends them in turn to 127.0.0.1, 64 in a call, and prints how many went and the milliseconds taken.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>

enum { BATCH = 64, MOST_DATAGRAMS = 4096 };

static unsigned char input[1 << 22];
static struct iovec datagrams[MOST_DATAGRAMS];
static struct mmsghdr headers[BATCH];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  if (argc != 3) errx(2, "usage: udp-send PORT COUNT");
  long count = atol(argv[2]), distinct = 0, sent = 0;
  size_t size = fread(input, 1, sizeof input, stdin);
  for (size_t at = 0; at + 2 <= size && distinct < MOST_DATAGRAMS; distinct++) {
    datagrams[distinct] = (struct iovec){input + at + 2, input[at] << 8 | input[at + 1]};
    at += 2 + datagrams[distinct].iov_len;
  }
  if (distinct == 0) errx(2, "no datagrams on standard input");

  struct sockaddr_in to = {
      .sin_family = AF_INET, .sin_port = htons(atoi(argv[1])), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  int fd = socket(AF_INET, SOCK_DGRAM, 0);
  if (fd < 0 || connect(fd, (struct sockaddr *)&to, sizeof to) < 0) err(1, "connect");

  double start = now();
  while (sent < count) {
    int batch = count - sent < BATCH ? count - sent : BATCH;
    for (int i = 0; i < batch; i++) {
      headers[i].msg_hdr.msg_iov = &datagrams[(sent + i) % distinct];
      headers[i].msg_hdr.msg_iovlen = 1;
    }
    int taken = sendmmsg(fd, headers, batch, 0);
    if (taken < 0) err(1, "sendmmsg");
    sent += taken;
  }
  printf("%ld %f", sent, now() - start);
}
