using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Actors.Detection;

/// <summary>
/// Groups messages into rounds. Each sender sends exactly one message for each round. Akka keeps the order of one
/// sender's messages, so the oldest message of each sender belongs to the same round, even if some senders are ahead.
/// </summary>
internal sealed class RoundAssembler<T>(int senders)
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
