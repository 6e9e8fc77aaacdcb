using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Actors.Detection;

/// <summary>
/// Lines up the messages of several senders, each of which sends exactly one a round. Akka keeps the order of one
/// sender's messages, so the oldest of each belong together, however far ahead some senders are.
/// </summary>
internal sealed class RoundCollector<T>(int senders)
{
    private readonly Queue<T>[] _waiting = [.. Enumerable.Range(0, senders).Select(_ => new Queue<T>())];

    public void Add(int sender, T message) => _waiting[sender].Enqueue(message);

    /// <summary>Takes the oldest round, in the order of the senders, if all of them have sent theirs.</summary>
    public bool TryTakeRound([NotNullWhen(true)] out T[]? round)
    {
        var isWhole = Array.TrueForAll(_waiting, queue => queue.Count > 0);
        round = isWhole ? Array.ConvertAll(_waiting, queue => queue.Dequeue()) : null;
        return isWhole;
    }
}
