namespace Anomaly.Ingest;

/// <summary>The columns used to detect the time and number formats, which a spreadsheet may have changed.</summary>
internal interface IToolColumns
{
    TableColumn Time { get; }

    TableColumn[] Counts { get; }

    TableColumn[] Measures { get; }
}
