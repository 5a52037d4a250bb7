#ifndef RTCHECK_EXPORT_H
#define RTCHECK_EXPORT_H

#define RTCHECK_EXPORT __attribute__((visibility("default")))

#endif
