namespace Anomaly.Alerting;

/// <summary>A row of one of alerting's tables.</summary>
internal interface IAlertingTableRow
{
    /// <summary>Equal for all versions of one row, and for no other row of any table.</summary>
    object Key { get; }
}
