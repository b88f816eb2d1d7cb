using System;
using System.Collections.Generic;

namespace Scan39
{

/// <summary>
/// Reads one image at a time. It keeps its working memory, so reuse it. Threads that share one take turns.
/// </summary>
public sealed class Reader : IDisposable
{
    private readonly Handle handle;
    private readonly OtherReaderCall other;

    public Reader(ReaderOptions options = null)
    {
        Func<Handle, IntPtr> create = settings => Native.Produce((out IntPtr made, byte[] error) =>
            Native.scan39_reader_create(Native.scan39_settings_reader(settings), out made, error));
        handle = new Handle(Settings.Create(options, create, out other), Native.scan39_reader_destroy);
    }

    /// <summary>Every symbol in the frame, from top to bottom and then from left to right.</summary>
    public IReadOnlyList<Symbol> Read(Frame frame)
    {
        if (frame == null) throw new ArgumentNullException(nameof(frame));
        lock (handle)
        {
            Symbol[] symbols = frame.Use(view => Native.Take(
                (out IntPtr list, byte[] error) => Native.scan39_reader_read(handle, ref view, out list, error),
                list => Native.At<Native.List>(list).Select(item => new Symbol(item))));
            other?.ThrowDeferred();
            return symbols;
        }
    }

    /// <summary>The labels that the last Read() located and did not read.</summary>
    public IReadOnlyList<UnreadLabel> Unread()
    {
        lock (handle)
        {
            return Native.Take(
                (out IntPtr list, byte[] error) => Native.scan39_reader_unread(handle, out list, error),
                list => Native.At<Native.List>(list).Select(item => new UnreadLabel(item)));
        }
    }

    public void Dispose() => handle.Dispose();
}

}
