namespace Anomaly.Ingest;

/// <summary>How a date of three numbers with the year last is written.</summary>
internal readonly record struct NumericDateFormat(char Separator, int YearDigits);
