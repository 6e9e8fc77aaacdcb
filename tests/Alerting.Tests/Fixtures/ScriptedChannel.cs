using System.Collections.Concurrent;
using Anomaly.Alerting.Channels;

namespace Anomaly.Alerting.Tests;

/// <summary>A channel that answers as the test says.</summary>
internal sealed class ScriptedChannel(string name) : IRepeatingChannel
{
    public string Name => name;

    public TimeSpan RemindEvery => TimeSpan.FromSeconds(30);

    public Func<Alert, Task> Answer { get; set; } = _ => Task.CompletedTask;

    public ConcurrentQueue<string> Received { get; } = new();

    public ConcurrentQueue<Alert> Reminders { get; } = new();

    public async Task SendAsync(Alert alert, CancellationToken cancellation)
    {
        await Answer(alert).WaitAsync(cancellation);
        Received.Enqueue(alert.Id);
    }

    public Task RemindAsync(IReadOnlyList<Alert> firing, CancellationToken cancellation)
    {
        firing.ToList().ForEach(Reminders.Enqueue);
        return Task.CompletedTask;
    }
}
