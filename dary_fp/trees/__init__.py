"""Trees, marked trees and forests, and the structures that hold them."""
