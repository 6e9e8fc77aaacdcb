using System.Diagnostics;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Live;

/// <summary>
/// Fetches a partition's closed bins from every node, one round at a time. Nothing comes unasked, so a slow partition
/// fills the nodes' shelves, which have a bound, and never a queue or a connection.
/// </summary>
internal sealed class Gatherer(string partition, INode node, LiveClock clock) : IDisposable
{
    private static readonly TimeSpan WhileDue = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan WhileIdle = TimeSpan.FromSeconds(1);

    private readonly Gathering _gathering = new();
    private readonly SemaphoreSlim _knocks = new(0);
    private readonly Stopwatch _heldUp = new();
    private bool _hasNews = true;

    private bool IsDue => _gathering.HasBins || clock.FirstOpen > _gathering.FirstOpen;

    /// <summary>Some node has closed bins. Only one thread may call it.</summary>
    public void Wake()
    {
        if (_knocks.CurrentCount == 0)
        {
            _knocks.Release();
        }
    }

    /// <summary>When it is stopped, it gives a round without bins.</summary>
    public async Task<Round> NextAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            if ((_hasNews || IsDue || clock.Options.IsReplay) && await TryGatherAsync(stop) is { } round)
            {
                return round;
            }

            var knocked = _knocks.WaitAsync(IsDue ? WhileDue : WhileIdle, stop);
            await ((Task)knocked).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _hasNews = knocked is { IsCompletedSuccessfully: true, Result: true };
        }

        return new Round([], new Watermark(_gathering.FirstOpen));
    }

    /// <summary>The latest round is judged.</summary>
    public void Acknowledge()
    {
        foreach (var (member, heardBefore) in _gathering.Heard())
        {
            node.Tell(member, new Judged(partition, _gathering.FirstOpen, heardBefore));
        }
    }

    public void Dispose() => _knocks.Dispose();

    private async Task<Round?> TryGatherAsync(CancellationToken stop)
    {
        _gathering.Meet(node.Members, clock.NextBin);
        var questions = _gathering.Questions();
        var answers = Task.WhenAll(
            questions.Select(each => node.AskAsync<Share>(each.Member, new Collect(partition, each.From))));
        await ((Task)answers).WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (stop.IsCancellationRequested)
        {
            return null;
        }

        foreach (var (question, share) in questions.Zip(await answers).Where(each => each.Second is not null))
        {
            _gathering.Add(question.Member, share!);
        }

        LimitWaiting();
        if (_gathering.TryClose() is not { } bins)
        {
            return null;
        }

        _heldUp.Reset();
        _hasNews = true;

        // When the last node leaves, its open bins close early, and their time is not over.
        var quietUntil = clock.Width.StartOf(Math.Min(_gathering.FirstOpen, clock.FirstOpen ?? long.MaxValue));
        return new Round(bins, new Watermark(_gathering.FirstOpen) { IsCharted = true, QuietUntil = quietUntil });
    }

    private void LimitWaiting()
    {
        if (!_gathering.IsHeldUp)
        {
            _heldUp.Reset();
        }
        else if (_heldUp.Elapsed < clock.Options.PatienceWithNodes)
        {
            _heldUp.Start();
        }
        else
        {
            _gathering.GiveUpOnSlowest();
            _heldUp.Reset();
        }
    }
}
