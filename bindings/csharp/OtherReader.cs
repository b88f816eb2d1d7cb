// Barcodes of other symbologies, which another library reads.

using System;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;

namespace Scan39
{

/// <summary>What another library has read in a barcode that is not Code 39.</summary>
public sealed class OtherSymbol
{
    /// <param name="symbologyId">Of ISO/IEC 15424, such as "]C0".</param>
    public OtherSymbol(string text, string symbologyId = "]X0")
    {
        Text = text ?? throw new ArgumentNullException(nameof(text));
        if (symbologyId?.Length != 3 || symbologyId[0] != ']')
            throw new ArgumentException("it must be ] and two characters", nameof(symbologyId));
        SymbologyId = symbologyId;
    }

    public string Text { get; }
    public string SymbologyId { get; }
}

/// <summary>Gets a barcode upright and in grey, row by row without padding. It returns null if it reads none.</summary>
public delegate OtherSymbol OtherReader(byte[] pixels, int width, int height);

public partial class ReaderOptions
{
    /// <summary>Reads the barcodes of other symbologies. It must not use the reader or decoder that calls it.</summary>
    public OtherReader OtherReader { get; set; }
}

/// <summary>What the library calls. It must live as long as the reader or decoder does.</summary>
internal sealed class OtherReaderCall
{
    private readonly OtherReader reader;
    private ExceptionDispatchInfo thrown;

    internal OtherReaderCall(OtherReader reader)
    {
        this.reader = reader;
        Function = Call;
    }

    internal Native.OtherReader Function { get; }

    /// <summary>An exception cannot pass through the library, and waits for this.</summary>
    internal void ThrowDeferred() => Interlocked.Exchange(ref thrown, null)?.Throw();

    private bool Call(ref Native.FrameView crop, ref Native.OtherSymbol found, IntPtr userData)
    {
        try
        {
            var pixels = new byte[crop.Width * crop.Height];
            Marshal.Copy(crop.Data, pixels, 0, pixels.Length);
            OtherSymbol symbol = reader(pixels, crop.Width, crop.Height);
            if (symbol == null) return false;
            byte[] text = Encoding.UTF8.GetBytes(symbol.Text);
            if (text.Length > (int)found.Capacity)
                throw new Scan39Exception(Status.LimitExceeded, $"OtherReader gave more than {found.Capacity} bytes");
            Marshal.Copy(text, 0, found.Text, text.Length);
            found.Size = (UIntPtr)text.Length;
            found.Id0 = (byte)symbol.SymbologyId[0];
            found.Id1 = (byte)symbol.SymbologyId[1];
            found.Id2 = (byte)symbol.SymbologyId[2];
            return true;
        }
        catch (Exception error)
        {
            thrown = thrown ?? ExceptionDispatchInfo.Capture(error);
            return false;
        }
    }
}

}
