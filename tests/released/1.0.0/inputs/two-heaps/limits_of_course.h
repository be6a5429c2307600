#error "the lab replaces this file"
#define COURSE_ALIGNMENT 16
#define COURSE_LARGEST 4096
