// Included first in every file of the tuned build. All of it runs on one thread, so locks and atomics only cost time.
#pragma once
#include <pthread.h>

#define pthread_mutex_lock(mutex) ((void)(mutex), 0)
#define pthread_mutex_unlock(mutex) ((void)(mutex), 0)
#define pthread_rwlock_rdlock(lock) ((void)(lock), 0)
#define pthread_rwlock_wrlock(lock) ((void)(lock), 0)
#define pthread_rwlock_unlock(lock) ((void)(lock), 0)

#define __sync_add_and_fetch(target, value) (*(target) += (value))
#define __sync_sub_and_fetch(target, value) (*(target) -= (value))
#define __sync_fetch_and_add(target, value) ((*(target) += (value)) - (value))
#define __atomic_add_fetch(target, value, order) (*(target) += (value))
#define __atomic_sub_fetch(target, value, order) (*(target) -= (value))
