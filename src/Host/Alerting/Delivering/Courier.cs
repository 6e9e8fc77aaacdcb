using System.Diagnostics;
using Anomaly.Host.Alerting.Channels;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Alerting.Delivering;

/// <summary>Works off one channel's queue, in order and apart from all other channels.</summary>
internal sealed class Courier(
    IAlertChannel channel, DeliveryQueue queue, Mandate mandate, TimeSpan retryFor, TimeProvider clock, ILogger log)
{
    private const int RemindersAtOnce = 100;

    private static readonly ActivitySource Traces = new("Anomaly");
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);

    /// <summary>An attempt under way at a stop may end, or the next start would repeat it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private DateTimeOffset _calmUntil;
    private long _reminded;

    public string Name => channel.Name;

    public DeliveryQueue Queue => queue;

    /// <summary>Null if the latest attempt succeeded.</summary>
    public string? Error { get; private set; }

    public async Task RunAsync(Func<IReadOnlyList<Alert>> firing, CancellationToken stop)
    {
        using var abort = new CancellationTokenSource(Timeout.InfiniteTimeSpan, clock);
        await using var whenStopped = stop.Register(() => abort.CancelAfter(Grace));
        (_calmUntil, _reminded) = (queue.Peek().First?.NextAttempt ?? default, clock.GetTimestamp());
        try
        {
            while (!stop.IsCancellationRequested)
            {
                if (clock.GetUtcNow() < _calmUntil || !await WorkAsync(firing, abort.Token))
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
        if (channel is IForgetfulChannel forgetful && clock.GetElapsedTime(_reminded) >= forgetful.RemindEvery)
        {
            await RemindAsync(forgetful, await mandate.IsHeldAsync() ? firing() : [], abort);
            _reminded = clock.GetTimestamp();
            return true;
        }

        if (queue.Peek().First is not { } delivery || !await mandate.IsHeldAsync())
        {
            return false;
        }

        using var span = Traces.StartActivity("alert.deliver")?.SetTag("channel", Name);
        var failure = await AttemptAsync(cancellation => channel.SendAsync(delivery.Alert, cancellation), abort);
        span?.SetStatus(failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, failure?.Message);
        queue.ReplaceFirst(OutcomeOf(delivery with { Attempts = delivery.Attempts + 1 }, failure));
        return true;
    }

    private async Task RemindAsync(IForgetfulChannel forgetful, IReadOnlyList<Alert> firing, CancellationToken abort)
    {
        foreach (var some in firing.Chunk(RemindersAtOnce))
        {
            if (await AttemptAsync(cancellation => forgetful.RemindAsync(some, cancellation), abort) is { } failure)
            {
                _calmUntil = clock.GetUtcNow() + BackOff.After(attempts: 1, failure);
                return;
            }
        }
    }

    private async Task<DeliveryException?> AttemptAsync(Func<CancellationToken, Task> send, CancellationToken abort)
    {
        var failure = await Attempt.MakeAsync(send, clock, abort);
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

        // The pause is the channel's: the next delivery keeps it too, if this one is given up.
        _calmUntil = failure.IsPermanent ? now : now + BackOff.After(delivery.Attempts, failure);
        if (!failure.IsPermanent && _calmUntil <= delivery.Alert.Time + retryFor)
        {
            return delivery with { NextAttempt = _calmUntil, Error = failure.Message };
        }

        log.LogError("Gave up alert {Alert} for {Channel}: {Cause}", delivery.Alert.Id, Name, failure.Message);
        return delivery.Finish(now, failure.Message);
    }
}
