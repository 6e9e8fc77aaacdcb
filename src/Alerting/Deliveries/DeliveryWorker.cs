using System.Diagnostics;
using Anomaly.Alerting.Channels;
using Anomaly.Core;
using Microsoft.Extensions.Logging;

namespace Anomaly.Alerting.Deliveries;

/// <summary>Sends one channel's queued deliveries in order, independently of all other channels.</summary>
internal sealed class DeliveryWorker(
    IAlertChannel channel,
    DeliveryQueue queue,
    LeaderGuard leaderGuard,
    TimeSpan retryFor,
    TimeProvider clock,
    ILogger log)
{
    private const int MaxConcurrentReminders = 100;

    private static readonly ActivitySource Traces = new("Anomaly");
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// At shutdown, a running attempt gets this long to finish, so the next start need not repeat it.
    /// </summary>
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(3);

    private DateTimeOffset _pausedUntil;
    private long _reminded;

    public string Name => channel.Name;

    public DeliveryQueue Queue => queue;

    /// <summary>Null if the latest attempt succeeded.</summary>
    public string? Error { get; private set; }

    public async Task RunAsync(Func<IReadOnlyList<Alert>> firing, CancellationToken stop)
    {
        using var abort = new CancellationTokenSource(Timeout.InfiniteTimeSpan, clock);
        await using var whenStopped = stop.Register(() => abort.CancelAfter(ShutdownGrace));
        (_pausedUntil, _reminded) = (queue.Peek().First?.NextAttempt ?? default, clock.GetTimestamp());
        try
        {
            while (!stop.IsCancellationRequested)
            {
                if (clock.GetUtcNow() < _pausedUntil || !await WorkAsync(firing, abort.Token))
                {
                    await queue.Added.WaitAsync(Tick, clock, stop);
                }
            }
        }
        catch (OperationCanceledException) when (abort.IsCancellationRequested)
        {
            // The delivery stays pending for the next start.
        }
    }

    /// <returns>False if there was nothing to do.</returns>
    private async Task<bool> WorkAsync(Func<IReadOnlyList<Alert>> firing, CancellationToken abort)
    {
        if (channel is IRepeatingChannel repeating && clock.GetElapsedTime(_reminded) >= repeating.RemindEvery)
        {
            await RemindAsync(repeating, await leaderGuard.IsHeldAsync() ? firing() : [], abort);
            _reminded = clock.GetTimestamp();
            return true;
        }

        if (queue.Peek().First is not { } delivery || !await leaderGuard.IsHeldAsync())
        {
            return false;
        }

        using var span = Traces.StartActivity("alert.deliver")?.SetTag("channel", Name);
        var failure = await AttemptAsync(cancellation => channel.SendAsync(delivery.Alert, cancellation), abort);
        span?.SetStatus(failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, failure?.Message);
        queue.ReplaceFirst(OutcomeOf(delivery with { Attempts = delivery.Attempts + 1 }, failure));
        return true;
    }

    private async Task RemindAsync(IRepeatingChannel repeating, IReadOnlyList<Alert> firing, CancellationToken abort)
    {
        foreach (var some in firing.Chunk(MaxConcurrentReminders))
        {
            if (await AttemptAsync(cancellation => repeating.RemindAsync(some, cancellation), abort) is { } failure)
            {
                _pausedUntil = clock.GetUtcNow() + DeliveryRetryDelay.After(attempts: 1, failure);
                return;
            }
        }
    }

    private async Task<DeliveryException?> AttemptAsync(Func<CancellationToken, Task> send, CancellationToken abort)
    {
        var failure = await DeliveryAttempt.RunAsync(send, clock, abort);
        var before = Error;
        Error = failure?.Message;
        if (failure is null && before is not null)
        {
            log.LogInformation("Alerts reach {Channel} again", Name);
        }
        else if (failure is not null && failure.Message != before)
        {
            log.LogWarning("Alerts do not reach {Channel}: {Cause}", Name, failure.Message);
        }

        return failure;
    }

    private Delivery OutcomeOf(Delivery delivery, DeliveryException? failure)
    {
        var now = clock.GetUtcNow();
        if (failure is null)
        {
            return delivery.Finish(now, error: null);
        }

        // The pause applies to the channel: if this delivery is given up, the next one waits too.
        _pausedUntil = failure.IsPermanent ? now : now + DeliveryRetryDelay.After(delivery.Attempts, failure);
        if (!failure.IsPermanent && _pausedUntil <= delivery.Alert.Time + retryFor)
        {
            return delivery with { NextAttempt = _pausedUntil, Error = failure.Message };
        }

        log.LogError("Gave up on alert {Alert} for {Channel}: {Cause}", delivery.Alert.Id, Name, failure.Message);
        return delivery.Finish(now, failure.Message);
    }
}
