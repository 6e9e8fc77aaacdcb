namespace Anomaly.Detectors.Series;

/// <summary>A method that threw an exception and was switched off.</summary>
internal sealed record MethodFailure(string Method, string Cause)
{
    public static MethodFailure Of(string method, Exception fault) =>
        new(method, $"{fault.GetType().Name}: {fault.Message}");

    public static bool IsSurvivable(Exception fault) => fault is not OutOfMemoryException;
}
