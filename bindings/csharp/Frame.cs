using System;
using System.Runtime.InteropServices;

namespace Scan39
{

/// <summary>Pixels, which are read in place. The size of their buffer is always checked.</summary>
public sealed class Frame
{
    private readonly byte[] array;
    private Native.FrameView view;
    private Rect[] roi;  // Null, or an array of one, which can be pinned.

    /// <param name="format">"grey8", "bgr", "bgra", "yuyv", "nv12" or another of scan39's pixel formats.</param>
    /// <param name="rowStride">
    /// Bytes from one row to the next; 0 means tightly packed. If it is negative, the bottom row comes first.
    /// </param>
    public Frame(byte[] pixels, int width, int height, string format = "grey8", int rowStride = 0)
        : this(IntPtr.Zero, pixels?.LongLength ?? 0, width, height, format, rowStride)
    {
        array = pixels;
    }

    /// <summary>
    /// For memory that does not move. It must outlive the frame's use. Like BitmapData.Scan0, <c>pixels</c> is the top
    /// row, also where a negative stride puts the others before it. <c>bytes</c> counts all rows.
    /// </summary>
    public Frame(IntPtr pixels, long bytes, int width, int height, string format = "grey8", int rowStride = 0)
    {
        int number = 0;
        Native.Call(error => Native.scan39_parse_pixel_format(format, out number, error));
        if (rowStride < 0 && height > 0 && pixels != IntPtr.Zero)
            pixels = new IntPtr(pixels.ToInt64() + (long)rowStride * (height - 1));
        view = new Native.FrameView
        {
            StructSize = (UIntPtr)Marshal.SizeOf<Native.FrameView>(),
            Data = pixels,
            Size = (UIntPtr)Math.Max(bytes, 0),
            Width = width,
            Height = height,
            Format = number,
            RowStride = rowStride,
        };
    }

    /// <summary>
    /// The same frame, of which only this part is searched, in place of the option Roi. Corners stay in the
    /// frame's coordinates.
    /// </summary>
    public Frame WithRoi(Rect part)
    {
        var copy = (Frame)MemberwiseClone();
        copy.roi = new[] { part };
        return copy;
    }

    /// <summary>The same frame with a number of your own, which a stream hands back in its result.</summary>
    public Frame WithToken(ulong token)
    {
        var copy = (Frame)MemberwiseClone();
        copy.view.Token = token;
        return copy;
    }

    internal TValue Use<TValue>(Func<Native.FrameView, TValue> use)
    {
        GCHandle pixelsPin = default(GCHandle), roiPin = default(GCHandle);
        try
        {
            Native.FrameView pinned = view;
            if (array != null) pinned.Data = Pin(array, out pixelsPin);
            if (roi != null) pinned.Roi = Pin(roi, out roiPin);
            return use(pinned);
        }
        finally
        {
            if (pixelsPin.IsAllocated) pixelsPin.Free();
            if (roiPin.IsAllocated) roiPin.Free();
        }
    }

    private static IntPtr Pin(Array items, out GCHandle pin)
    {
        pin = GCHandle.Alloc(items, GCHandleType.Pinned);
        return pin.AddrOfPinnedObject();
    }
}

}
