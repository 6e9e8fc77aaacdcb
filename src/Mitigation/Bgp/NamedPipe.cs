using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Anomaly.Mitigation.Bgp;

/// <summary>Writes to a FIFO without blocking. Opening it through .NET would block until it has a reader.</summary>
internal static class NamedPipe
{
    private const int WriteOnly = 1;
    private const int NoReader = 6;

    private static int NonBlocking => OperatingSystem.IsLinux() ? 0x800 : 0x4;

    private static int CloseOnExec => OperatingSystem.IsLinux() ? 0x80000 : 0;

    /// <param name="text">Written atomically up to PIPE_BUF, which is 4096 bytes on Linux.</param>
    /// <returns>What went wrong, or null.</returns>
    public static string? Write(string path, string text)
    {
        var descriptor = Open(Encoding.UTF8.GetBytes($"{path}\0"), WriteOnly | NonBlocking | CloseOnExec);
        if (descriptor < 0)
        {
            var error = Marshal.GetLastPInvokeError();
            return error == NoReader ? "nothing reads the pipe" : Marshal.GetPInvokeErrorMessage(error);
        }

        try
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            using var pipe = new FileStream(handle, FileAccess.Write, bufferSize: 0);
            if (pipe.CanSeek)
            {
                return "it is not a named pipe; make one with mkfifo";
            }

            pipe.Write(Encoding.ASCII.GetBytes(text));
            return null;
        }
        catch (IOException)
        {
            return "the pipe is full or closed; its reader has stopped";
        }
    }

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
