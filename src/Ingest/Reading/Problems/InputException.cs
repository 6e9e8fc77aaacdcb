namespace Anomaly.Ingest;

/// <summary>Input that cannot be read at all. The message is one line, ready to show to the user.</summary>
public sealed class InputException : Exception
{
    public InputException(string message, Exception? innerException = null)
        : base(PrintableText.Line(message), innerException)
    {
    }

    internal static bool IsFileFailure(Exception exception) => exception is IOException or UnauthorizedAccessException;

    internal static InputException ForFile(string name, Exception failure)
    {
        var cause = failure switch
        {
            FileNotFoundException or DirectoryNotFoundException => "no such file or folder",
            UnauthorizedAccessException => "permission denied",
            _ => failure.Message,
        };
        return new InputException($"{name}: {cause}", failure);
    }
}
