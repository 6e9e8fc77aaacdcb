namespace Anomaly.Tests.Support;

/// <summary>Measures what code takes from the heap on the calling thread.</summary>
internal static class Allocation
{
    public const int Rounds = 10;

    /// <summary>
    /// The least of several rounds. A single one may also pay for warming up, for a pooled buffer that another test
    /// holds, for waiting on a task, or for the kilobytes that a collection on another thread adds to the count.
    /// </summary>
    /// <param name="prepare">Runs before each round, and is not counted.</param>
    public static long BytesOf(Action work, Action? prepare = null) => Enumerable.Range(0, Rounds).Min(_ =>
    {
        prepare?.Invoke();
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
