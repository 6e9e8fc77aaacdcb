namespace Anomaly.Host.Terminal;

/// <summary>A command cannot go on. Each line of the message names one cause.</summary>
internal sealed class CommandException(int status, string message) : Exception(message)
{
    public int Status => status;
}
