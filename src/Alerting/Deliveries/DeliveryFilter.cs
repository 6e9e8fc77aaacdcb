namespace Anomaly.Alerting.Deliveries;

internal sealed record DeliveryFilter(DeliveryState? State, string? Incident, long Before)
{
    public bool Matches(Delivery delivery) => delivery.Place < Before
        && (State is null || delivery.State == State)
        && (Incident is null || delivery.Alert.Field("id") == Incident);
}
