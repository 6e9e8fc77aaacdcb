using Anomaly.Alerting.Persistence;
using Anomaly.Core;

namespace Anomaly.Alerting.Deliveries;

/// <summary>One channel's pending deliveries, oldest first. The first stays until it has an outcome.</summary>
internal sealed class DeliveryQueue(AlertWriteBuffer writeBuffer, AlertMetrics metrics, TimeProvider clock)
{
    public const int Capacity = 1000;

    private readonly Lock _gate = new();
    private readonly List<Delivery> _pending = [];

    public WakeupSignal Added { get; } = new();

    public (Delivery? First, int Count) Peek()
    {
        lock (_gate)
        {
            return (_pending.FirstOrDefault(), _pending.Count);
        }
    }

    public void Restore(IEnumerable<Delivery> pending)
    {
        lock (_gate)
        {
            _pending.Clear();
            _pending.AddRange(pending);
        }
    }

    public void Add(Delivery delivery)
    {
        lock (_gate)
        {
            _pending.Add(delivery);
            if (_pending.Count > Capacity)
            {
                // Drop the second, because the first may be in the middle of an attempt.
                Replace(1, _pending[1].Finish(clock.GetUtcNow(), $"dropped for {Capacity} newer ones that wait"));
            }
        }

        Added.Set();
    }

    public void ReplaceFirst(Delivery delivery)
    {
        lock (_gate)
        {
            Replace(0, delivery);
        }
    }

    private void Replace(int index, Delivery delivery)
    {
        writeBuffer.Write([delivery]);
        if (delivery.State == DeliveryState.Pending)
        {
            _pending[index] = delivery;
        }
        else
        {
            _pending.RemoveAt(index);
            metrics.Finished(delivery);
        }
    }
}
