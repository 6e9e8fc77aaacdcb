// These tests mostly wait for other processes, so more of them than there are cores can run at once.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
