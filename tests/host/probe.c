// probe ACTION [ARGUMENT]: tries one thing, and exits with 0 if it worked.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kMebibyte = 1 << 20 };
static char block[kMebibyte];

static int connects(int port) {
  const struct sockaddr_in to = {AF_INET, htons((uint16_t)port), {htonl(INADDR_LOOPBACK)}, {0}};
  const int end = socket(AF_INET, SOCK_STREAM, 0);
  return end >= 0 && connect(end, (const struct sockaddr*)&to, sizeof to) == 0;
}

static int forks(void) {
  const pid_t child = fork();
  if (child == 0) _exit(0);
  return child > 0 && wait(NULL) == child;
}

static char* reserve(size_t size, int sharing) {
  return mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

static void* hoard(void* unused) {
  memset(reserve((size_t)256 * kMebibyte, MAP_PRIVATE), 1, (size_t)256 * kMebibyte);
  pause();
  return unused;
}

static void* rest(void* unused) { return unused; }

static int starts_thread(void* (*work)(void*), pthread_t* thread) {
  return pthread_create(thread, NULL, work, NULL) == 0;
}

static int fills_disk(int files, int mebibytes_each) {
  for (int number = 0; number < files; ++number) {
    char name[32];
    snprintf(name, sizeof name, "filler-%d", number);
    const int file = open(name, O_WRONLY | O_CREAT, 0600);
    for (int part = 0; part < mebibytes_each; ++part) {
      if (write(file, block, sizeof block) < 0) return 0;
    }
    close(file);
  }
  return pause();
}

static int works(const char* action, const char* argument) {
  const int number = (int)strtol(argument, NULL, 10);
  pthread_t thread;
#define ON(name) if (strcmp(action, name) == 0)
  ON("nothing") return 1;
  ON("read") return open(argument, O_RDONLY) >= 0;
  ON("write") return open(argument, O_WRONLY | O_CREAT, 0600) >= 0;
  ON("empty") return open(argument, O_RDONLY | O_TRUNC) >= 0;
  ON("chmod") return chmod(argument, 0600) == 0;
  ON("remove") return unlink(argument) == 0;
  ON("link") return symlink(argument, "link") == 0;
  ON("connect") return connects(number);
  ON("fork") return forks();
  ON("exec") return execl(argument, argument, "nothing", NULL) != -1;
  ON("signal") return kill(number, 0) == 0;
  ON("inherited") return fcntl(number, F_GETFD) != -1;
  ON("getenv") return getenv(argument) != NULL;
  ON("be-root") return geteuid() == 0 || setuid(0) == 0;
  ON("share") return reserve(kMebibyte, MAP_SHARED) != MAP_FAILED;
  ON("reserve")
  return reserve((size_t)16384 * kMebibyte, MAP_PRIVATE) != MAP_FAILED && !usleep(60000);
  ON("thread") return starts_thread(rest, &thread) && pthread_join(thread, NULL) == 0;
  ON("abort") abort();
  ON("sleep") return pause();
  ON("hoard") return hoard(NULL) != NULL;
  ON("hoard-in-thread") if (starts_thread(hoard, &thread)) pthread_exit(NULL);
  ON("one-big-file") return fills_disk(1, 160);
  ON("many-files") return fills_disk(160, 1);
  ON("echo") return write(1, block, (size_t)read(0, block, sizeof block)) > 0;
  ON("loop") for (;;) block[0] = (char)getpid();
  ON("flood") {
    puts("start");
    for (int count = 0; count < 20; ++count) fwrite(block, sizeof block, 1, stdout);
    return puts("end") >= 0;
  }
  return 0;
}

int main(int count, char** words) { return works(words[1], count > 2 ? words[2] : "") ? 0 : 1; }
